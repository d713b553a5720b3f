export const eventPath = (id: string): string => `/events/${encodeURIComponent(id)}`;

/** The list of bulk replays, which also takes the forms that preview and start one. */
export const REPLAYS_PATH = "/events/replays";

export const replayPath = (id: number): string => `${REPLAYS_PATH}/${id}`;
