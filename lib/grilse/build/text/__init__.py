"""An author's own Markdown in text/, woven into a report that has been run."""
