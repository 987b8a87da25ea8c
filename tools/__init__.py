"""What a checkout needs and an installed course does not: setting up, refreshing, driving a browser."""
