export type {
  Container,
  ContainerFormat,
  ContainerId,
  Member,
  TreePacker,
  UnpackRequest,
} from '../../released/containers/types';
export type { FileWrapper, WrapOptions } from './wrapper';
