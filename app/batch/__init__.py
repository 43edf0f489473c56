"""Work on more than one core: one long text, or a corpus of many."""
