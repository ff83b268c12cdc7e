import { useSite } from "../site-context";
import { Tabs } from "../tabs";

export function RuleTabs({ current }: { current: "rules" | "health" }) {
  const { base } = useSite();
  const tabs = [
    { to: `${base}/rules`, title: "All rules", isCurrent: current === "rules" },
    { to: `${base}/rules/health`, title: "Health", isCurrent: current === "health" },
  ];
  return <Tabs label="Rules" tabs={tabs} />;
}
