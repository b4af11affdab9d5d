import { pageHtml } from '../writers/page.ts';
import type { Profile } from './profile.ts';
import { peakHeld } from './summary.ts';

/** What the page's code gets. */
export interface ProfileData extends Pick<Profile, 'seconds' | 'stages' | 'tasks' | 'workers' | 'costs' | 'samples'> {
  readonly startedAt: string;
  readonly peakHeld: number;
}

export function profilePage(profile: Profile): string {
  const { seconds, stages, tasks, workers, costs, samples } = profile;
  const startedAt = profile.startedAt.toISOString();
  const data: ProfileData = { startedAt, seconds, stages, tasks, workers, costs, samples, peakHeld: peakHeld(profile) };
  return pageHtml({ name: 'profile', title: 'Profile', data });
}
