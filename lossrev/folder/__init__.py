"""A folder: its filing.toml, its overrides and scenarios, and what a topic declares of it."""

from lossrev.folder.folder import Folder, FolderSettings
from lossrev.folder.sections import Day, Name, Number, Section, validate

__all__ = ["Day", "Folder", "FolderSettings", "Name", "Number", "Section", "validate"]
