"""Running an implementation and recording what it evaluates, whatever it does."""
