// Each place that holds metadata for a file is read as one layer.
import { type AppleFile, decodeAppleFile } from '../../shared/formats/apple-file/decode';
import type { ByteRange } from '../../shared/model/bytes';
import { TwoforkError } from '../../shared/model/errors';
import { derived } from './formats';
import { type Layer, layerOf } from './layer';
import { decodeNativeAttributes } from './layouts/native/read';
import { correctHeader, type ServerLayer } from './servers/reading';
import { conventionOf } from './sidecar-paths';
import type { HeaderFile } from './store';

export { type Layer, layerOf };

const attributeReaders = derived((all) => all.flatMap(({ takeAttributes }) => takeAttributes ?? []));

export function attributeLayers(
  path: string,
  attributes: ReadonlyMap<string, ByteRange>,
): { layers: Layer[]; server: ServerLayer | undefined } {
  if (attributes.size === 0) return { layers: [], server: undefined };
  const rest = new Map(attributes);
  const [server] = attributeReaders().flatMap((take) => take(rest) ?? []);
  const layers = server ? [layerOf(path, 'attributes', server.metadata, server.damage)] : [];
  if (rest.size > 0) layers.push(layerOf(path, 'attributes', decodeNativeAttributes(rest), []));
  return { layers, server };
}

export function decodeHeader(
  content: ByteRange,
  style: HeaderFile['style'],
  server?: ServerLayer,
): AppleFile {
  const header = decodeAppleFile(content);
  if (header?.layout.kind !== 'double') {
    throw new TwoforkError('source-changed', 'Its header is no longer an AppleDouble file.');
  }
  const correct = conventionOf(style)?.correct;
  if (correct) correct(header, content);
  else correctHeader(header, content, style, server);
  return header;
}
