/** Character maps and names each say which platform, and which of its encodings, they are for. */
export const Platform = { unicode: 0, macintosh: 1, windows: 3 } as const;

export const WindowsEncoding = { symbol: 0, unicode: 1 } as const;

/** On the Macintosh platform, an encoding is a script's number. Undefined where there is no table for it. */
export type ScriptDecoder = (script: number) => ((bytes: Uint8Array) => string) | undefined;
