"""From notebooks to reports: plan what is stale, execute it, export it, put it in place."""
