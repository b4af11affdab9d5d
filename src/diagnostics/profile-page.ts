import type { Profile } from './profile.ts';

export function profilePage(profile: Profile): string {
  return String(profile);
}
