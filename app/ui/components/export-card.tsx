import { Link } from "@remix-run/react";
import type { exportPreview } from "../requests/export-preview.server";
import { Card } from "./sections";
import { useSite } from "./site-context";
import { Snippet } from "./snippet";
import { Tabs } from "./tabs";
import { useQueryLink } from "./use-query";

export function ExportCard({
  format,
  formats,
  fileName,
  install,
  warnings,
  version,
}: Awaited<ReturnType<typeof exportPreview>>) {
  const { base } = useSite();
  const linkTo = useQueryLink();
  return (
    <Card
      title="In your web server or host"
      about={
        version > 0
          ? `Version ${version} of the table, as a file.`
          : "Nothing is published yet, so these files hold no rule."
      }
      tools={
        <Link className="button primary" to={`${base}/export/${format}`} reloadDocument download>
          Download {fileName}
        </Link>
      }
    >
      <Tabs
        label="Export format"
        tabs={formats.map(({ name, title }) => ({ to: linkTo({ format: name }), title, isCurrent: name === format }))}
      />
      {warnings.map(({ code, message }) => (
        <p key={message} className="notice warn small">
          <span>
            <code>{code}</code>: {message}
          </span>
        </p>
      ))}
      <Snippet code={install} name="the install steps" />
    </Card>
  );
}
