/** Why a drawing, or one element of it, cannot be drawn. The message is for its writer. */
export class DrawingError extends Error {}
