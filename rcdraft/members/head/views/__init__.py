"""A plan and a section of each type of head."""

from rcdraft.members.head.views.heads import head_views as head_views
