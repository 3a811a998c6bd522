/** @type {(args: string[], starts: readonly string[]) => { prefix: boolean, jobs: { file: string, start: string }[] }} */
function readArguments(args, starts) {
  const jobs = [];
  let prefix = false;
  let start = starts[0];
  let onlyFiles = false;
  for (let i = 0; i < args.length; i++) {
    const arg = args[i];
    if (onlyFiles || arg === "-" || !arg.startsWith("-")) {
      jobs.push({ file: arg, start });
    } else if (arg === "--") {
      onlyFiles = true;
    } else if (arg === "--prefix") {
      prefix = true;
    } else if (arg === "--start") {
      start = args[++i];
      if (!starts.includes(start)) throw new Error(`--start takes one of: ${starts.join(", ")}`);
    } else {
      throw new Error(`unknown option ${arg}`);
    }
  }
  if (jobs.length === 0) throw new Error(USAGE);
  return { prefix, jobs };
}
