import type { ReactElement } from "react";
import { readablePath } from "../browser/readable-path";

interface LinkListProps {
  /** The block of the class names: `BLOCK__title`, `BLOCK__list`, `BLOCK__item` and `BLOCK__link`. */
  block: string;
  className?: string;
  title: string;
  lang?: string;
  pages: string[];
  onFollow: (page: string) => void;
}

export function LinkList({ block, className, title, lang, pages, onFollow }: LinkListProps): ReactElement {
  return (
    <nav className={className} aria-label={title} lang={lang}>
      <h2 className={`${block}__title`}>{title}</h2>
      <ul className={`${block}__list`}>
        {pages.map((page) => (
          <li key={page} className={`${block}__item`}>
            <a
              className={`${block}__link`}
              href={page}
              onClick={() => onFollow(page)}
              onAuxClick={(event) => event.button === 1 && onFollow(page)}
            >
              {readablePath(page)}
            </a>
          </li>
        ))}
      </ul>
    </nav>
  );
}
