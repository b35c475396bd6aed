"""The spectral curve: relations, genus, the right factor and the eigenfunction."""
