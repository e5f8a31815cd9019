/** Every limit that a user can meet. docs/commands.md states them. */
export const LIMITS = {
  commandsPerUser: 40,
  commandsPerChat: 120,
  suggestionsPerUser: 300,
  commandLength: 4000,
  argumentLength: 300,
  titleLength: 140,
  reasonLength: 200,
  announcementLength: 1000,
  scheduledPerChat: 20,
  scheduleDays: 90,
  linksPerPerson: 10,
  addedDaosPerChat: 10,
  newDaosPerChatPerDay: 10,
  addedDaos: 1000,
  watchesPerChat: 10,
  valuesPerWatch: 50,
} as const;
