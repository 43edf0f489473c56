"""What a sentence is among those before it: clauses, what is given, who speaks, how parts end."""
