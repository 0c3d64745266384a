import type { Workspace } from '../../lake/workspace.js';

const NOTES = {
  pickup_at: 'These trips have no times, so nothing is shown by hour or month.',
  fare: 'These trips have no fares, so no chart of fares is shown.',
  distance_miles: 'These trips have no distances, so no chart of distances is shown.',
  pickup_borough: 'These trips have no boroughs. Name TLC’s zone files with --zones to get them.',
};

/** A line for each of these columns that the trips lack. */
export function lackingNotes(workspace: Workspace, ...columns: (keyof typeof NOTES)[]): string[] {
  return columns.filter((column) => workspace.lacks(column).length > 0).map((column) => NOTES[column]);
}
