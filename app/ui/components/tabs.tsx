import { Link } from "@remix-run/react";
import type { ReactNode } from "react";

export function Tabs({ label, tabs }: { label: string; tabs: { to: string; title: ReactNode; isCurrent: boolean }[] }) {
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map(({ to, title, isCurrent }) => (
        <Link key={to} to={to} aria-current={isCurrent ? "page" : undefined} preventScrollReset>
          {title}
        </Link>
      ))}
    </nav>
  );
}
