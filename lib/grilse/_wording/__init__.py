"""Numbers, lists, dates and messages in a language, for every layer. Nothing here needs pandas."""
