"""From a project's tables to its floors: what stands where, and what rests on what."""

from rcdraft.structure.framing.floors import frame_building

__all__ = ["frame_building"]
