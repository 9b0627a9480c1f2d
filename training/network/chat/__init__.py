"""The chat network: which candidate links hold, and by what relation."""
