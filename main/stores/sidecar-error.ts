/** A system call failed on a file or folder that holds another's metadata. The message has to name that one. */
export class SidecarError extends Error {
  constructor(
    readonly path: string,
    cause: unknown,
  ) {
    super(`"${path}" cannot be read`, { cause });
  }
}
