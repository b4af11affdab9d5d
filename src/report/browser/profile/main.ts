import { counted, formatBytes, formatCount } from '../../../common/wording.ts';
import type { ProfileData } from '../../../diagnostics/profile-page.ts';
import { pageData, showPage } from '../shell/page.ts';
import { activityChart, costChart, resourceChart, taskStream } from './charts.ts';

const data = pageData<ProfileData>();
const { seconds, tasks, workers, samples } = data;
const total = (key: 'posts' | 'bytes' | 'idle'): number => workers.reduce((sum, worker) => sum + worker[key], 0);

showPage({
  kind: 'Profile',
  title: `${data.startedAt.slice(0, 19).replace('T', ' ')} UTC`,
  figures: [
    { label: 'Wall time', value: `${seconds.toFixed(2)} s`, detail: counted(tasks.length, 'task') },
    {
      label: 'Workers',
      value: formatCount(workers.length),
      detail: `${Math.round((100 * total('idle')) / (seconds * workers.length))}% idle`,
    },
    {
      label: 'Posts read',
      value: formatCount(total('posts')),
      detail: `${formatBytes(total('bytes'))}, in all passes`,
    },
    {
      label: 'Peak memory',
      value: formatBytes(samples.reduce((peak, { memory }) => Math.max(peak, memory), 0)),
      detail: `${formatBytes(data.peakHeld)} of task outputs`,
    },
  ],
  sections: [
    {
      id: 'when',
      name: 'When',
      heading: 'What ran when',
      content: [taskStream(data), resourceChart(data, 'memory'), resourceChart(data, 'cpu')],
    },
    {
      id: 'where',
      name: 'Where',
      heading: 'Where the time went',
      content: [activityChart(data), data.costs.length > 0 && costChart(data)],
    },
  ],
});
