"""Fine-tuning the networks of the accurate models. Each module's twin in Rust has the same weights' names."""
