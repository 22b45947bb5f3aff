"""Studies, their revisions, and audits."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

CURRENT_AUDITS = """
CREATE VIEW current_audits AS
SELECT sets.id AS set_id, sets.name AS set_name, sets.model, sets.system,
       sources.id AS source_id, sources.file, sources.title, sources.doi,
       audits.id AS audit_id, audits.verdict, audits.reasons, audits.not_checked, audits.worst_rmsd,
       NULLIF(audits.requested_temperature_k, 0) AS requested_temperature_k,
       audits.policy_hash, audits.checks_version, audits.audited_at
FROM sets
JOIN sources ON sources.id = sets.source_id
JOIN audits ON audits.id = sets.audit_id
WHERE sources.is_current
"""


def upgrade() -> None:
    op.create_table(
        "policies",
        sa.Column("hash", sa.String(length=64), nullable=False),
        sa.Column("document", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("hash", name="pk_policies"),
    )
    op.create_table(
        "studies",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("first_imported_at", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_studies"),
    )
    op.create_table(
        "audits",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("input_hash", sa.String(length=64), nullable=False),
        sa.Column("policy_hash", sa.String(length=64), nullable=False),
        sa.Column("checks_version", sa.Integer(), nullable=False),
        sa.Column("requested_temperature_k", sa.Double(), nullable=False),
        sa.Column("verdict", sa.Text(), nullable=False),
        sa.Column("reasons", sa.Text(), nullable=False),
        sa.Column("not_checked", sa.Integer(), nullable=False),
        sa.Column("worst_rmsd", sa.Double(), nullable=True),
        sa.Column("auditor_version", sa.Text(), nullable=False),
        sa.Column("audited_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("result", sa.Text(), nullable=False),
        sa.CheckConstraint("verdict IN ('consistent', 'doubtful', 'inconsistent')", name="ck_audits_verdict"),
        sa.ForeignKeyConstraint(["policy_hash"], ["policies.hash"], name="fk_audits_policy_hash"),
        sa.PrimaryKeyConstraint("id", name="pk_audits"),
        sa.UniqueConstraint(
            "input_hash",
            "policy_hash",
            "checks_version",
            "requested_temperature_k",
            name="uq_audits_input_hash",
        ),
    )
    op.create_table(
        "sources",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("study_id", sa.Integer(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("is_current", sa.Boolean(), nullable=False),
        sa.Column("file", sa.Text(), nullable=False),
        sa.Column("path", sa.Text(), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("citation", sa.Text(), nullable=True),
        sa.Column("doi", sa.Text(), nullable=True),
        sa.Column("note", sa.Text(), nullable=True),
        sa.Column("max_liquids", sa.Integer(), nullable=False),
        sa.Column("imported_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("content_hash", sa.String(length=64), nullable=False),
        sa.Column("components_hash", sa.String(length=64), nullable=False),
        sa.Column("identity_hash", sa.String(length=64), nullable=False),
        sa.Column("document", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["study_id"], ["studies.id"], name="fk_sources_study_id"),
        sa.PrimaryKeyConstraint("id", name="pk_sources"),
        sa.UniqueConstraint("content_hash", name="uq_sources_content_hash"),
        sa.UniqueConstraint("study_id", "revision", name="uq_sources_study_id"),
    )
    op.create_index("ix_sources_identity_hash", "sources", ["identity_hash"], unique=False)
    op.create_index("ix_sources_path", "sources", ["path"], unique=False)
    op.create_table(
        "components",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("source_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("cas", sa.Text(), nullable=True),
        sa.Column("molar_mass_kg_mol", sa.Double(), nullable=True),
        sa.Column("r", sa.Double(), nullable=True),
        sa.Column("q", sa.Double(), nullable=True),
        sa.Column("q_prime", sa.Double(), nullable=True),
        sa.Column("molar_volume_m3_mol", sa.Double(), nullable=True),
        sa.Column("looked_up", sa.Text(), nullable=False),
        sa.Column("document", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["source_id"], ["sources.id"], name="fk_components_source_id"),
        sa.PrimaryKeyConstraint("id", name="pk_components"),
        sa.UniqueConstraint("source_id", "position", name="uq_components_source_id"),
    )
    op.create_table(
        "datasets",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("source_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("system", sa.Text(), nullable=False),
        sa.Column("basis", sa.Text(), nullable=False),
        sa.Column("calculated", sa.Boolean(), nullable=False),
        sa.Column("points", sa.Integer(), nullable=False),
        sa.Column("min_temperature_k", sa.Double(), nullable=True),
        sa.Column("max_temperature_k", sa.Double(), nullable=True),
        sa.Column("document", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["source_id"], ["sources.id"], name="fk_datasets_source_id"),
        sa.PrimaryKeyConstraint("id", name="pk_datasets"),
        sa.UniqueConstraint("source_id", "position", name="uq_datasets_source_id"),
    )
    op.create_table(
        "findings",
        sa.Column("audit_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("severity", sa.Text(), nullable=False),
        sa.Column("message", sa.Text(), nullable=False),
        sa.Column("evidence", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["audit_id"], ["audits.id"], name="fk_findings_audit_id"),
        sa.PrimaryKeyConstraint("audit_id", "position", name="pk_findings"),
    )
    op.create_index("ix_findings_code", "findings", ["code"], unique=False)
    op.create_table(
        "sets",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("source_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("model", sa.Text(), nullable=False),
        sa.Column("system", sa.Text(), nullable=False),
        sa.Column("form", sa.Text(), nullable=False),
        sa.Column("unit", sa.Text(), nullable=True),
        sa.Column("min_temperature_k", sa.Double(), nullable=True),
        sa.Column("max_temperature_k", sa.Double(), nullable=True),
        sa.Column("reported_objective", sa.Text(), nullable=True),
        sa.Column("reported_value", sa.Double(), nullable=True),
        sa.Column("input_hash", sa.String(length=64), nullable=False),
        sa.Column("audit_id", sa.Integer(), nullable=True),
        sa.Column("document", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["audit_id"], ["audits.id"], name="fk_sets_audit_id"),
        sa.ForeignKeyConstraint(["source_id"], ["sources.id"], name="fk_sets_source_id"),
        sa.PrimaryKeyConstraint("id", name="pk_sets"),
        sa.UniqueConstraint("source_id", "position", name="uq_sets_source_id"),
    )
    op.create_index("ix_sets_audit_id", "sets", ["audit_id"], unique=False)
    op.create_index("ix_sets_input_hash", "sets", ["input_hash"], unique=False)
    op.create_table(
        "data_points",
        sa.Column("dataset_id", sa.Integer(), nullable=False),
        sa.Column("point", sa.Integer(), nullable=False),
        sa.Column("component_id", sa.Integer(), nullable=False),
        sa.Column("temperature_k", sa.Double(), nullable=False),
        sa.Column("pressure_pa", sa.Double(), nullable=True),
        sa.Column("x_i", sa.Double(), nullable=True),
        sa.Column("x_ii", sa.Double(), nullable=True),
        sa.Column("x_iii", sa.Double(), nullable=True),
        sa.Column("y", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(["component_id"], ["components.id"], name="fk_data_points_component_id"),
        sa.ForeignKeyConstraint(["dataset_id"], ["datasets.id"], name="fk_data_points_dataset_id"),
        sa.PrimaryKeyConstraint("dataset_id", "point", "component_id", name="pk_data_points"),
    )
    op.create_table(
        "dataset_components",
        sa.Column("dataset_id", sa.Integer(), nullable=False),
        sa.Column("component_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["component_id"], ["components.id"], name="fk_dataset_components_component_id"),
        sa.ForeignKeyConstraint(["dataset_id"], ["datasets.id"], name="fk_dataset_components_dataset_id"),
        sa.PrimaryKeyConstraint("dataset_id", "component_id", name="pk_dataset_components"),
    )
    op.create_index("ix_dataset_components_component_id", "dataset_components", ["component_id"], unique=False)
    op.create_table(
        "miscibility",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("source_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("component_a_id", sa.Integer(), nullable=False),
        sa.Column("component_b_id", sa.Integer(), nullable=False),
        sa.Column("mixing", sa.Text(), nullable=False),
        sa.Column("min_temperature_k", sa.Double(), nullable=True),
        sa.Column("max_temperature_k", sa.Double(), nullable=True),
        sa.Column("document", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["component_a_id"], ["components.id"], name="fk_miscibility_component_a_id"),
        sa.ForeignKeyConstraint(["component_b_id"], ["components.id"], name="fk_miscibility_component_b_id"),
        sa.ForeignKeyConstraint(["source_id"], ["sources.id"], name="fk_miscibility_source_id"),
        sa.PrimaryKeyConstraint("id", name="pk_miscibility"),
        sa.UniqueConstraint("source_id", "position", name="uq_miscibility_source_id"),
    )
    op.create_index("ix_miscibility_component_a_id", "miscibility", ["component_a_id"], unique=False)
    op.create_index("ix_miscibility_component_b_id", "miscibility", ["component_b_id"], unique=False)
    op.create_table(
        "pairs",
        sa.Column("set_id", sa.Integer(), nullable=False),
        sa.Column("component_i_id", sa.Integer(), nullable=False),
        sa.Column("component_j_id", sa.Integer(), nullable=False),
        sa.Column("ij", sa.Double(), nullable=True),
        sa.Column("ji", sa.Double(), nullable=True),
        sa.Column("alpha", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(["component_i_id"], ["components.id"], name="fk_pairs_component_i_id"),
        sa.ForeignKeyConstraint(["component_j_id"], ["components.id"], name="fk_pairs_component_j_id"),
        sa.ForeignKeyConstraint(["set_id"], ["sets.id"], name="fk_pairs_set_id"),
        sa.PrimaryKeyConstraint("set_id", "component_i_id", "component_j_id", name="pk_pairs"),
    )
    op.create_table(
        "set_components",
        sa.Column("set_id", sa.Integer(), nullable=False),
        sa.Column("component_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["component_id"], ["components.id"], name="fk_set_components_component_id"),
        sa.ForeignKeyConstraint(["set_id"], ["sets.id"], name="fk_set_components_set_id"),
        sa.PrimaryKeyConstraint("set_id", "component_id", name="pk_set_components"),
    )
    op.create_index("ix_set_components_component_id", "set_components", ["component_id"], unique=False)
    op.create_table(
        "set_datasets",
        sa.Column("set_id", sa.Integer(), nullable=False),
        sa.Column("dataset_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["dataset_id"], ["datasets.id"], name="fk_set_datasets_dataset_id"),
        sa.ForeignKeyConstraint(["set_id"], ["sets.id"], name="fk_set_datasets_set_id"),
        sa.PrimaryKeyConstraint("set_id", "dataset_id", name="pk_set_datasets"),
    )
    op.execute(CURRENT_AUDITS)
