"""Re-fits, linked to the sets that they replace."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "refits",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("request_hash", sa.String(length=64), nullable=False),
        sa.Column("source_id", sa.Integer(), nullable=False),
        sa.Column("original_set_id", sa.Integer(), nullable=True),
        sa.Column("new_set_id", sa.Integer(), nullable=True),
        sa.Column("automatic", sa.Boolean(), nullable=False),
        sa.Column("policy_hash", sa.String(length=64), nullable=False),
        sa.Column("checks_version", sa.Integer(), nullable=False),
        sa.Column("fitted_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("failure", sa.Text(), nullable=True),
        sa.Column("fit", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["source_id"], ["sources.id"], name="fk_refits_source_id"),
        sa.ForeignKeyConstraint(["original_set_id"], ["sets.id"], name="fk_refits_original_set_id"),
        sa.ForeignKeyConstraint(["new_set_id"], ["sets.id"], name="fk_refits_new_set_id"),
        sa.ForeignKeyConstraint(["policy_hash"], ["policies.hash"], name="fk_refits_policy_hash"),
        sa.PrimaryKeyConstraint("id", name="pk_refits"),
        sa.UniqueConstraint("request_hash", name="uq_refits_request_hash"),
    )
    for column in ("source_id", "original_set_id", "new_set_id"):
        op.create_index(f"ix_refits_{column}", "refits", [column], unique=False)
