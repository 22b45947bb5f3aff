"""One kind of figure a file. Each draws what an audit found, and says in its caption how to read it."""
