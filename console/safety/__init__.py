"""The core that keeps the promises: every change passes through here. It knows no workflow."""
