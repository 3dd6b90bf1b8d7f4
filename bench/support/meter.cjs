// Preloaded into a measured process. It reports processor time and memory to the benchmark, on request and at exit.
function reportUsage() {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  process.send({ ms: performance.now(), cpuMs: (userCPUTime + systemCPUTime) / 1000, megabytes: maxRSS / 1024 });
}

if (process.send && require('node:worker_threads').isMainThread) {
  process.on('message', (message) => message === 'usage' && reportUsage()).on('exit', reportUsage);
  process.channel.unref();
}
