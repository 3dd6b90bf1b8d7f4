// Loaded into a process under test: tells the benchmark what it has used, when asked and at its end.
function tell() {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  process.send({ ms: performance.now(), cpuMs: (userCPUTime + systemCPUTime) / 1000, megabytes: maxRSS / 1024 });
}

if (process.send && require('node:worker_threads').isMainThread) {
  process.on('message', (word) => word === 'usage' && tell()).on('exit', tell);
  process.channel.unref();
}
