export { DidYouMean, type DidYouMeanProps } from "./did-you-mean";
