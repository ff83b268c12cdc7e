import type { LogFormat } from "../entry";
import { isObject, jsonLine, type JsonObject, textOf } from "./json-line";
import { type FieldKeys, findFields, readFields } from "./named-fields";

/** Lifts the keys of nested objects, such as `httpRequest.status`, to the top. */
function flatten(object: JsonObject): JsonObject {
  const entries = Object.entries(object);
  if (!entries.some(([, value]) => isObject(value))) return object;
  const nested = entries.flatMap(([, value]) => (isObject(value) ? Object.entries(value) : []));
  return Object.fromEntries([...nested, ...entries].filter(([, value]) => !isObject(value)));
}

export function nginxJson(): LogFormat {
  let shape = "";
  let keys: FieldKeys = {};
  return {
    name: "nginx JSON",
    read(line) {
      const object = jsonLine(line);
      if (!object) return undefined;
      const values = flatten(object);
      const names = Object.keys(values);
      if (names.join() !== shape) [shape, keys] = [names.join(), findFields(names)];
      if (!keys.status || !(keys.request ?? keys.uri)) return undefined;
      return readFields((field) => keys[field] && textOf(values[keys[field]]), line);
    },
  };
}
