"""Is each step of someone else's chain right?"""
