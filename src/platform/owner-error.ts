/** A problem that the owner can put right. Commands print its message as one line, without a stack. */
export class OwnerError extends Error {}

/** The command was told to stop before it had finished. */
export class Interrupted extends OwnerError {}
