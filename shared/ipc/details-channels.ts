export const detailsRequests = {};

export type DetailsEvents = Record<never, never>;
