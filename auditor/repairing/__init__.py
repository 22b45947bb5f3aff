"""A table of parameters repaired in its own format, and a set from two names. Neither needs a database."""
