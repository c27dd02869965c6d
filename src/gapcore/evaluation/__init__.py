"""What several studies do with fits: dating, forecast scores, real time and revisions."""
