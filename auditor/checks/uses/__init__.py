"""What a set is good for: a verdict on each pair for distillation, for two liquids and for high dilution."""
