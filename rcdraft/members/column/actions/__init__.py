"""The forces for which a storey is designed."""
