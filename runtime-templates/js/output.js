let pending = "";

/** @type {() => void} */
function flush() {
  for (let rest = Buffer.from(pending); rest.length > 0; ) {
    try {
      rest = rest.subarray(fs.writeSync(1, rest));
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1); // the pipe is full
    }
  }
  pending = "";
}

/** @type {(text: string) => void} */
function print(text) {
  pending += text;
  if (pending.length > 65536) flush();
}

/** @type {(root: object) => void} JSON.stringify would run out of stack on a deep tree. */
function printTree(root) {
  /** @type {any[]} */
  const todo = [root];
  while (todo.length > 0) {
    const next = todo.pop();
    if (typeof next === "string") {
      print(next);
      continue;
    }
    const { label, tag, start, end, children, text, bytes } = next;
    if (!children) {
      const hex = bytes && Buffer.from(bytes).toString("hex");
      print(JSON.stringify({ label, tag, start, end, text: bytes ? undefined : text, hex }));
      continue;
    }
    print(`${JSON.stringify({ label, tag, start, end }).slice(0, -1)},"children":[`);
    todo.push("]}");
    for (let i = children.length - 1; i > 0; i--) todo.push(children[i], ",");
    todo.push(children[0]);
  }
}

/** @type {(file: string, result: number | { consumed: number, tree: object }) => void} */
function printResult(file, result) {
  print(`{"file":${JSON.stringify(file)},"ok":true,"consumed":${typeof result === "number" ? result : result.consumed}`);
  if (typeof result !== "number") {
    print(',"tree":');
    printTree(result.tree);
  }
  print("}\n");
}
