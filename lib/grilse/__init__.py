"""Atlantic salmon river assessments as reproducible notebooks."""

__version__ = "0.1.0"
