"""A matplotlib figure as data, from which the browser draws it. `frontend/types.js` gives the format."""
