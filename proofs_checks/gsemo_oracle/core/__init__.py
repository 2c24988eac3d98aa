"""What every job shares: settings, expressions, problems, progress and reference runs."""
