"""The tables, as docs/database.md describes them. A change here needs a migration.

These are SQLAlchemy Core tables: rows go in and out in bulk, and `list` has no time to import the ORM.
Names are lower case so that PostgreSQL needs no quotes.
"""

from typing import Any

from sqlalchemy import (
    Boolean,
    CheckConstraint,
    Column,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    Integer,
    LargeBinary,
    MetaData,
    String,
    Table,
    Text,
    TypeDecorator,
    UniqueConstraint,
)

SCHEMA_REVISION = "0009"
# NULL never equals NULL, so a unique constraint needs a number for "none was requested".
AS_STATED = 0.0
AUDIT_KEY = (
    *("input_hash", "policy_hash", "checks_version"),
    *("requested_temperature_k", "evidence_hash", "requested_pressure_kpa"),
)

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_name)s",
        "ix": "ix_%(table_name)s_%(column_0_name)s",
        "ck": "ck_%(table_name)s_%(constraint_name)s",
    }
)


def storable(text: str | None) -> str | None:
    """Escapes what a database cannot hold: NUL, and the stray bytes of a file name that is not UTF-8."""
    return text and text.replace("\0", "\\0").encode(errors="backslashreplace").decode()


class UsersText(TypeDecorator[str]):
    impl = Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: Dialect) -> str | None:
        return storable(value)


def _id() -> Column[int]:
    return Column("id", Integer, primary_key=True)


def _required(name: str, kind: Any, **options: Any) -> Column[Any]:
    return Column(name, kind, nullable=False, **options)


def _link(name: str, table: str, **options: Any) -> Column[int]:
    return Column(name, Integer, ForeignKey(f"{table}.id"), nullable=False, **options)


def _evidence_hash() -> Column[str]:
    """Of what a curator has added on a set's pairs; empty for nothing."""
    return _required("evidence_hash", String(64), server_default="")


def _numbered(name: str, *columns: Any) -> Table:
    """Links, commands and messages name its rows, so the number of a deleted one is never given again."""
    return Table(name, metadata, _id(), *columns, sqlite_autoincrement=True)


def _part_of_source(name: str, *columns: Any) -> Table:
    """One of a study file's lists. `document` is the entry as the file gave it, in JSON."""
    return _numbered(
        name,
        _link("source_id", "sources"),
        _required("position", Integer),
        *columns,
        _required("document", Text),
        UniqueConstraint("source_id", "position"),
    )


studies = _numbered("studies", _required("first_imported_at", DateTime(timezone=True)))

sources = _numbered(
    "sources",
    _link("study_id", "studies"),
    _required("revision", Integer),
    _required("is_current", Boolean),
    _required("file", UsersText),
    _required("path", UsersText, index=True),
    _required("title", UsersText),
    Column("citation", UsersText),
    Column("doi", UsersText),
    Column("note", UsersText),
    _required("max_liquids", Integer),
    _required("imported_at", DateTime(timezone=True)),
    _required("content_hash", String(64), unique=True),
    _required("components_hash", String(64)),
    _required("identity_hash", String(64), index=True),
    _required("document", Text),
    Column("withdrawn_with", Integer),  # the study whose withdrawal took it out of the current ones
    UniqueConstraint("study_id", "revision"),
)

components = _part_of_source(
    "components",
    _required("name", UsersText),
    Column("cas", UsersText),
    Column("molar_mass_kg_mol", Double),
    Column("r", Double),
    Column("q", Double),
    Column("q_prime", Double),
    Column("molar_volume_m3_mol", Double),
    _required("looked_up", Text),
    _required("compound", UsersText, index=True, server_default=""),
)

miscibility = _part_of_source(
    "miscibility",
    _link("component_a_id", "components", index=True),
    _link("component_b_id", "components", index=True),
    _required("mixing", Text),
    Column("min_temperature_k", Double),
    Column("max_temperature_k", Double),
)

datasets = _part_of_source(
    "datasets",
    _required("name", UsersText),
    _required("kind", Text),
    _required("system", UsersText),
    _required("basis", Text),
    _required("calculated", Boolean),
    _required("points", Integer),
    Column("min_temperature_k", Double),
    Column("max_temperature_k", Double),
)

dataset_components = Table(
    "dataset_components",
    metadata,
    _link("dataset_id", "datasets", primary_key=True),
    _link("component_id", "components", primary_key=True, index=True),
    _required("position", Integer),
)

data_points = Table(
    "data_points",
    metadata,
    _link("dataset_id", "datasets", primary_key=True),
    _required("point", Integer, primary_key=True),
    _link("component_id", "components", primary_key=True),
    _required("temperature_k", Double),
    Column("pressure_pa", Double),
    Column("x_i", Double),
    Column("x_ii", Double),
    Column("x_iii", Double),
    Column("y", Double),
)

policies = Table("policies", metadata, _required("hash", String(64), primary_key=True), _required("document", Text))

audits = _numbered(
    "audits",
    _required("input_hash", String(64)),
    Column("policy_hash", String(64), ForeignKey("policies.hash"), nullable=False),
    _required("checks_version", Integer),
    _required("requested_temperature_k", Double),
    _required("verdict", Text),
    _required("reasons", Text),
    _required("not_checked", Integer),
    Column("worst_rmsd", Double),
    _required("auditor_version", Text),
    _required("audited_at", DateTime(timezone=True)),
    Column("support", Text),
    _evidence_hash(),
    _required("evidence", Text, server_default=""),
    _required("requested_pressure_kpa", Double, server_default="0"),
    Column("tested_by", Text),  # NULL in an audit from before there were uses
    _required("result", Text),  # last, so that SQLite reads the other columns without it
    UniqueConstraint(*AUDIT_KEY),
    CheckConstraint("verdict IN ('consistent', 'doubtful', 'inconsistent')", name="verdict"),
)

findings = Table(
    "findings",
    metadata,
    _link("audit_id", "audits", primary_key=True),
    _required("position", Integer, primary_key=True),
    _required("code", Text, index=True),
    _required("severity", Text),
    _required("message", UsersText),
    _required("evidence", Text),
)

uses = Table(
    "uses",
    metadata,
    _link("audit_id", "audits", primary_key=True),
    _required("use", Text, primary_key=True),
    _required("verdict", Text),  # that of the worst pair
    _required("support", Text),
    _required("tested_by", Text),
    _required("conditions", Text),
    _required("reasons", UsersText),
)

sets = _part_of_source(
    "sets",
    _required("name", UsersText),
    _required("model", Text),
    _required("system", UsersText),
    _required("form", Text),
    Column("unit", Text),
    Column("min_temperature_k", Double),
    Column("max_temperature_k", Double),
    Column("reported_objective", Text),
    Column("reported_value", Double),
    _required("input_hash", String(64), index=True),
    Column("audit_id", Integer, ForeignKey("audits.id"), index=True),
    _evidence_hash(),
)

set_components = Table(
    "set_components",
    metadata,
    _link("set_id", "sets", primary_key=True),
    _link("component_id", "components", primary_key=True, index=True),
    _required("position", Integer),
)

set_datasets = Table(
    "set_datasets",
    metadata,
    _link("set_id", "sets", primary_key=True),
    _link("dataset_id", "datasets", primary_key=True),
)

pairs = Table(
    "pairs",
    metadata,
    _link("set_id", "sets", primary_key=True),
    _link("component_i_id", "components", primary_key=True),
    _link("component_j_id", "components", primary_key=True),
    Column("ij", Double),
    Column("ji", Double),
    Column("alpha", Double),
)

refits = _numbered(
    "refits",
    _required("request_hash", String(64), unique=True),
    _link("source_id", "sources", index=True),  # whose data were fitted
    Column("original_set_id", Integer, ForeignKey("sets.id"), index=True),
    Column("new_set_id", Integer, ForeignKey("sets.id"), index=True),
    _required("automatic", Boolean),
    Column("policy_hash", String(64), ForeignKey("policies.hash"), nullable=False),
    _required("checks_version", Integer),
    _required("fitted_at", DateTime(timezone=True)),
    Column("failure", UsersText),
    _required("fit", Text),
    _evidence_hash(),
)

jobs = _numbered(
    "jobs",
    _link("set_id", "sets"),
    _required("kind", Text),
    _required("state", Text),
    Column("policy_hash", String(64), ForeignKey("policies.hash"), nullable=False),
    _required("checks_version", Integer),
    _required("again", Boolean),
    _required("then_refit", Boolean),
    _required("attempts", Integer),
    _required("due_at", Double, index=True),  # in seconds since 1970, by the database's clock
    Column("holder", UsersText),
    Column("error", UsersText),
    Column("owed_at", Double),
    Column("is_told", Boolean),  # a digest has named its failure
    UniqueConstraint("set_id", "kind"),
)

bulk_fits = _numbered(
    "bulk_fits",
    _required("request_hash", String(64), unique=True),
    _link("source_id", "sources"),  # whose data are fitted
    _required("task", Text),
    _required("checks_version", Integer),
    Column("policy_hash", String(64), ForeignKey("policies.hash"), nullable=False),
    _evidence_hash(),
    _required("state", Text, index=True),
    _required("attempts", Integer),
    _required("due_at", Double),
    Column("new_set_id", Integer, ForeignKey("sets.id")),
    Column("failure_kind", Text),
    Column("failure", UsersText),
    Column("fit", Text),
)

digested = Table(
    "digested",
    metadata,
    _link("study_id", "studies", primary_key=True),
    _required("name", UsersText, primary_key=True),
    _required("verdict", Text),
    Column("audit_id", Integer),  # the latest that a digest has seen
)

miscibility_tables = Table(
    "miscibility_tables",
    metadata,
    _required("hash", String(64), primary_key=True),
    _required("path", UsersText),
    _required("statements", Text),
)

applied_tables = Table(
    "applied_tables",
    metadata,
    _link("source_id", "sources", primary_key=True),
    Column("table_hash", String(64), ForeignKey("miscibility_tables.hash"), nullable=False),
    _required("own_statements", Integer),
)

evidence_sources = _numbered(
    "evidence_sources",
    _required("name", UsersText, unique=True),
    _required("file", UsersText),
    _required("path", UsersText),
    _required("content_hash", String(64)),
    _required("added_at", DateTime(timezone=True)),
)

evidence = Table(
    "evidence",
    metadata,
    _link("source_id", "evidence_sources", primary_key=True),
    _required("position", Integer, primary_key=True),
    _required("compound_a", UsersText),
    _required("compound_b", UsersText),
    _required("facts", Integer),
    _required("observations", Text),
)

evidence_files = Table(
    "evidence_files",
    metadata,
    _link("source_id", "evidence_sources", primary_key=True),
    _required("position", Integer, primary_key=True),
    _required("file", UsersText),
    _required("path", UsersText),
    _required("study_hash", String(64)),  # the `content_hash` of the study in it; empty for ThermoML and tables
    _required("facts", Text),
)

evidence_changes = _numbered(
    "evidence_changes",
    _required("name", UsersText),
    _required("change", Text),
    _required("changed_at", DateTime(timezone=True)),
)

paper_files = Table(
    "paper_files",
    metadata,
    _link("study_id", "studies", primary_key=True),
    _required("hash", String(64), primary_key=True),
    _required("found", Text),  # its name, tables and text, in JSON
    _required("content", LargeBinary),
)

paper_readings = Table(
    "paper_readings",
    metadata,
    _link("source_id", "sources", primary_key=True),
    _required("files_hash", String(64), index=True),
    _required("files", Text),  # their hashes in order, in JSON
    _required("answers", Text),
    Column("temperature_k", Double),
    Column("pressure_kpa", Double),
)

refused_files = Table(
    "refused_files",
    metadata,
    _required("path_hash", String(64), primary_key=True),
    _required("file", UsersText),
    _required("reason", UsersText),
)

workers_seen = Table(
    "workers_seen", metadata, _required("kind", String(16), primary_key=True), _required("seen_at", Double)
)
