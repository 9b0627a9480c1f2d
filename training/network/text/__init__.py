"""The text network: where sentences and units start, which spans join, and by what relation."""
