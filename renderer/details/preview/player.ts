let context: AudioContext | undefined;
let playing: AudioBufferSourceNode | undefined;

export interface Playback {
  seconds: number;
  ended: Promise<unknown>;
  stop(): void;
}

/** Stops any other sound. Rejects if the bytes cannot be decoded. */
export async function play(bytes: Uint8Array): Promise<Playback> {
  const output = (context ??= new AudioContext());
  const buffer = await output.decodeAudioData(new Uint8Array(bytes).buffer);
  playing?.stop();
  const node = (playing = new AudioBufferSourceNode(output, { buffer }));
  const ended = new Promise((resolve) => (node.onended = resolve)).then(() => {
    // A running context keeps the sound device awake.
    if (playing === node) void output.suspend();
  });
  node.connect(output.destination);
  node.start();
  void output.resume();
  return { seconds: buffer.duration, ended, stop: () => node.stop() };
}
