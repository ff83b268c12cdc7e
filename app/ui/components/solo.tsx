import { Link, useHref } from "@remix-run/react";
import type { ReactNode } from "react";

export function Brand() {
  return (
    <Link to="/" className="brand">
      <img src={useHref("/icon.svg")} alt="" width={22} height={22} /> Pathmend
    </Link>
  );
}

/** The frame of a page that belongs to no site. */
export function Solo({ children, isWide }: { children: ReactNode; isWide?: boolean }) {
  return (
    <main className={`solo stack ${isWide ? "wide" : ""}`}>
      <Brand />
      {children}
    </main>
  );
}
