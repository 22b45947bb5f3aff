"""The pressure that was asked for, what tested each set, and its verdict for each use."""

import re

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"

CURRENT_AUDITS = """
CREATE VIEW current_audits AS
SELECT sets.id AS set_id, sets.name AS set_name, sets.model, sets.system,
       sources.id AS source_id, sources.file, sources.title, sources.doi,
       audits.id AS audit_id, audits.verdict, audits.reasons, audits.not_checked, audits.worst_rmsd,
       NULLIF(audits.requested_temperature_k, 0) AS requested_temperature_k,
       audits.policy_hash, audits.checks_version, audits.audited_at, audits.support,
       NULLIF(audits.requested_pressure_kpa, 0) AS requested_pressure_kpa, audits.tested_by
FROM sets
JOIN sources ON sources.id = sets.source_id
JOIN audits ON audits.id = sets.audit_id
WHERE sources.is_current
"""
_KEY = ("input_hash", "policy_hash", "checks_version", "requested_temperature_k", "evidence_hash")


def upgrade() -> None:
    if op.get_bind().dialect.name == "sqlite":
        op.execute("DROP VIEW current_audits")
        _rebuild_audits()
        op.execute(CURRENT_AUDITS)
    else:
        op.add_column("audits", sa.Column("requested_pressure_kpa", sa.Double(), nullable=False, server_default="0"))
        op.add_column("audits", sa.Column("tested_by", sa.Text(), nullable=True))
        op.drop_constraint("uq_audits_input_hash", "audits")
        op.create_unique_constraint("uq_audits_input_hash", "audits", [*_KEY, "requested_pressure_kpa"])
        op.execute(CURRENT_AUDITS.replace("CREATE", "CREATE OR REPLACE"))  # a user's views on it stay
    op.add_column("paper_readings", sa.Column("pressure_kpa", sa.Double(), nullable=True))
    op.create_table(
        "uses",
        sa.Column("audit_id", sa.Integer(), nullable=False),
        sa.Column("use", sa.Text(), nullable=False),
        sa.Column("verdict", sa.Text(), nullable=False),
        sa.Column("support", sa.Text(), nullable=False),
        sa.Column("tested_by", sa.Text(), nullable=False),
        sa.Column("conditions", sa.Text(), nullable=False),
        sa.Column("reasons", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["audit_id"], ["audits.id"], name="fk_uses_audit_id"),
        sa.PrimaryKeyConstraint("audit_id", "use", name="pk_uses"),
    )


def _rebuild_audits() -> None:
    """SQLite cannot alter a constraint. Users' columns, indexes and triggers stay, and so does the next number."""
    run = op.get_bind().exec_driver_sql
    stored = "SELECT sql FROM sqlite_master WHERE lower(tbl_name) = 'audits' AND sql IS NOT NULL"
    definition, *indexes_and_triggers = run(f"{stored} ORDER BY type != 'table'").scalars().all()
    new = "requested_pressure_kpa DOUBLE DEFAULT '0' NOT NULL, tested_by TEXT, "
    definition = re.sub(r'(?="?\bresult"? TEXT)', new, definition, count=1)
    definition = re.sub(r'(uq_audits_input_hash"? UNIQUE \([^)]*)', r"\1, requested_pressure_kpa", definition)
    columns = ", ".join('"{}"'.format(row.name.replace('"', '""')) for row in run("PRAGMA table_info(audits)"))
    last_given = run("SELECT seq FROM sqlite_sequence WHERE name = 'audits'").scalar()
    run(f"CREATE TABLE audits_0008 AS SELECT {columns} FROM audits")
    run("DROP TABLE audits")
    run(definition)
    if last_given is not None:
        run("INSERT INTO sqlite_sequence VALUES ('audits', ?)", (last_given,))
    run(f"INSERT INTO audits ({columns}) SELECT {columns} FROM audits_0008")
    run("DROP TABLE audits_0008")
    for statement in indexes_and_triggers:
        run(statement)
