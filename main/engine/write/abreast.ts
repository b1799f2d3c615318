export { FEW_COMPANIONS, ranksOf, rankWidth, restOfRank } from '../../released/engine/abreast';
