import { useRef, useState } from "react";
import type { ClusterSummary } from "~/steps/queue/describe.server";
import { useKeys } from "../use-keys";
import { ClusterCard } from "./cluster-card";

export const KEYS = {
  j: "next",
  k: "previous",
  a: "approve",
  e: "edit",
  r: "wrong page",
  g: "gone",
  i: "ignore",
  u: "undo",
};

export function ClusterList({ clusters }: { clusters: ClusterSummary[] }) {
  const list = useRef<HTMLDivElement>(null);
  const [cursor, setCursor] = useState({ key: "", place: 0 });
  // The cursor stays with its cluster while the list is ranked anew, and stays in place when the cluster leaves.
  const found = clusters.findIndex(({ key }) => key === cursor.key);
  const current = found >= 0 ? found : Math.min(cursor.place, clusters.length - 1);
  const currentKey = clusters[current]?.key ?? "";
  if (currentKey !== cursor.key || current !== cursor.place) setCursor({ key: currentKey, place: current });

  const move = (step: number) => () => (list.current?.children[current + step] as HTMLElement | undefined)?.focus();
  useKeys({ j: move(1), k: move(-1), "/": () => document.querySelector<HTMLElement>("[type=search]")?.focus() });

  return (
    <div ref={list} className="queue stack">
      {clusters.map((cluster, place) => (
        <ClusterCard
          key={cluster.key}
          cluster={cluster}
          isCurrent={place === current}
          onFocus={() => setCursor({ key: cluster.key, place })}
        />
      ))}
    </div>
  );
}
