"""Bringing in a file. The instance on the page changes only once a file has been read in full."""

from dashboard.panels.upload.goal import follow_goal
from dashboard.panels.upload.panel import upload_panel
from dashboard.panels.upload.state import Upload, upload_on_page

__all__ = ["Upload", "follow_goal", "upload_on_page", "upload_panel"]
