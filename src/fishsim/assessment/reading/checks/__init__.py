"""Checks for data that can be read but are suspect. They warn, or raise `InputError` if fish would be lost."""
