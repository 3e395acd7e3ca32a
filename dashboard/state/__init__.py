"""What a visitor is working on, and its forms as a link and as a study."""
