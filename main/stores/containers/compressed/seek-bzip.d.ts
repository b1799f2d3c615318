declare module 'seek-bzip' {
  const bzip2: {
    decode(input: object, output: { writeByte(byte: number): void }, isMultistream: boolean): void;
    Stream: new () => object;
  };
  export default bzip2;
}
