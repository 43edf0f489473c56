"""Topline as an output module of Speech Dispatcher, through which screen readers speak."""
