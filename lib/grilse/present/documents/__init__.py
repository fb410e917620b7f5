"""What only one document's notebook shows. It is in English, but for the résumés."""
