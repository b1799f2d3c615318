export { isMacosHeader, pairStore } from './layouts/double/store';
