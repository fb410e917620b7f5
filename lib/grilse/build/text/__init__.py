"""An author's own Markdown in text/, merged into a report that has been run."""
