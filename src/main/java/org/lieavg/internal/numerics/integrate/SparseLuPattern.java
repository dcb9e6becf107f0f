package org.lieavg.internal.numerics.integrate;

import com.google.common.collect.MapMaker;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.lieavg.internal.Interrupts;

/**
 * Where the entries of an LU factorisation lie, for pivots on the diagonal in Markowitz's order:
 * the next is the one whose row and column meet in the fewest places. Chains and rings fill in
 * linearly, and so they do with a few states that every cell depends on (slow time, a mean field,
 * OH), which no band could hold. Immutable.
 */
final class SparseLuPattern {
  /** By the array of rows itself, which all runs of a model share. */
  private static final Map<int[], SparseLuPattern> KNOWN = new MapMaker().weakKeys().makeMap();

  /** The state eliminated at each turn. Rows are stored by turn; columns keep the states' index. */
  final int[] order;

  /** Row k is {@code [first[k], first[k + 1])}: its part of L by turn, the pivot, its part of U. */
  final int[] first;

  final int[] pivot;
  final int[] column;

  /** The turn of each state. */
  final int[] turn;

  /** Where each of the given triplets lies. */
  final int[] slot;

  /** The multiplications of one factorisation. */
  final double work;

  private SparseLuPattern(int n, int[] rows, int[] columns) {
    order = new int[n];
    turn = new int[n];
    List<Set<Integer>> upper = graph(n, rows, columns);
    List<Set<Integer>> lower = graph(n, columns, rows);
    eliminate(upper, lower);
    int[] before = new int[n];
    lower.forEach(below -> below.forEach(state -> before[turn[state]]++));
    first = new int[n + 1];
    pivot = new int[n];
    for (int k = 0; k < n; k++) {
      pivot[k] = first[k] + before[k];
      first[k + 1] = pivot[k] + 1 + upper.get(order[k]).size();
    }
    int[] turns = new int[first[n]];
    int[] free = first.clone();
    for (int k = 0; k < n; k++) {
      int next = pivot[k];
      turns[next++] = k;
      for (int state : upper.get(order[k])) {
        turns[next++] = turn[state];
      }
      for (int state : lower.get(order[k])) {
        turns[free[turn[state]]++] = k;
      }
      Arrays.sort(turns, pivot[k], next);
    }
    slot = new int[rows.length];
    for (int e = 0; e < slot.length; e++) {
      int k = turn[rows[e]];
      slot[e] = Arrays.binarySearch(turns, first[k], first[k + 1], turn[columns[e]]);
    }
    column = Arrays.stream(turns).map(k -> order[k]).toArray();
    work =
        Arrays.stream(order)
            .mapToDouble(i -> (upper.get(i).size() + 1.0) * (lower.get(i).size() + 1))
            .sum();
  }

  /** The pattern for these triplets. An array of rows must always come with the same columns. */
  static SparseLuPattern of(int n, int[] rows, int[] columns) {
    SparseLuPattern known = KNOWN.get(rows);
    if (known == null || known.order.length != n) {
      known = new SparseLuPattern(n, rows, columns);
      KNOWN.put(rows, known);
    }
    return known;
  }

  private static List<Set<Integer>> graph(int n, int[] from, int[] to) {
    List<Set<Integer>> graph = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      graph.add(new HashSet<>());
    }
    for (int e = 0; e < from.length; e++) {
      if (from[e] != to[e]) {
        graph.get(from[e]).add(to[e]);
      }
    }
    return graph;
  }

  /** Fills in the order, and leaves each state's row and column as they are at its turn. */
  private void eliminate(List<Set<Integer>> rows, List<Set<Integer>> columns) {
    int n = order.length;
    Arrays.fill(turn, -1);
    // Keys are meetings * n + state; one that is out of date is passed over.
    PriorityQueue<Long> queue = new PriorityQueue<>();
    IntToLongFunction key = i -> (long) rows.get(i).size() * columns.get(i).size() * n + i;
    IntStream.range(0, n).forEach(i -> queue.add(key.applyAsLong(i)));
    for (int k = 0; k < n; ) {
      long least = queue.remove();
      int state = (int) (least % n);
      if (turn[state] >= 0 || least != key.applyAsLong(state)) {
        continue;
      }
      Interrupts.check();
      Set<Integer> right = rows.get(state);
      Set<Integer> below = columns.get(state);
      boolean alreadyFull = Math.min(right.size(), below.size()) == n - k - 1;
      merge(state, alreadyFull ? Set.of() : right, below, rows);
      merge(state, alreadyFull ? Set.of() : below, right, columns);
      Sets.union(right, below).forEach(i -> queue.add(key.applyAsLong(i)));
      order[k] = state;
      turn[state] = k++;
    }
  }

  /** In each of the given lines, replaces the pivot by the entries that it fills in. */
  private static void merge(
      int pivot, Set<Integer> fill, Set<Integer> given, List<Set<Integer>> lines) {
    for (Integer other : given) {
      Set<Integer> line = lines.get(other);
      line.addAll(fill);
      line.remove(other);
      line.remove(pivot);
    }
  }
}
