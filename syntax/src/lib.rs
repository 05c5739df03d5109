//! Text to statements. Knows nothing of what a name means, of files or of the protocol.
