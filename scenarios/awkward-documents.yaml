description: INFS responses have every quirk at once, and the same values
quirks: all
