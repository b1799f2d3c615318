export const backgroundRequests = {};

export type BackgroundEvents = Record<never, never>;
