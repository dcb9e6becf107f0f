package org.lieavg.internal.integrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import org.lieavg.internal.Interrupts;

/**
 * Where the entries of an LU factorisation lie, for pivots on the diagonal in order of minimum
 * degree. Chains and rings fill in linearly, and so they do with a few states that every cell
 * depends on (slow time, a mean field), which no band could hold.
 */
final class Elimination {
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

  Elimination(int n, int[] rows, int[] columns) {
    order = new int[n];
    turn = new int[n];
    int[][] upper = eliminate(graph(n, rows, columns));
    int[] lower = new int[n];
    for (int[] later : upper) {
      for (int state : later) {
        lower[turn[state]]++;
      }
    }
    first = new int[n + 1];
    pivot = new int[n];
    for (int k = 0; k < n; k++) {
      pivot[k] = first[k] + lower[k];
      first[k + 1] = pivot[k] + 1 + upper[k].length;
    }
    int[] turns = new int[first[n]];
    int[] free = first.clone();
    for (int k = 0; k < n; k++) {
      int next = pivot[k];
      turns[next++] = k;
      for (int state : upper[k]) {
        turns[next++] = turn[state];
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
  }

  private static List<Set<Integer>> graph(int n, int[] rows, int[] columns) {
    List<Set<Integer>> graph = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      graph.add(new HashSet<>());
    }
    for (int e = 0; e < rows.length; e++) {
      if (rows[e] != columns[e]) {
        graph.get(rows[e]).add(columns[e]);
        graph.get(columns[e]).add(rows[e]);
      }
    }
    return graph;
  }

  /** Fills in the order, and returns for each turn the states still coupled to its pivot. */
  private int[][] eliminate(List<Set<Integer>> graph) {
    int n = order.length;
    int[][] upper = new int[n][];
    Arrays.fill(turn, -1);
    // Keys are degree * n + state; one whose degree is out of date is passed over.
    PriorityQueue<Long> queue = new PriorityQueue<>();
    for (int i = 0; i < n; i++) {
      queue.add((long) graph.get(i).size() * n + i);
    }
    for (int k = 0; k < n; ) {
      long key = queue.remove();
      int state = (int) (key % n);
      Set<Integer> neighbours = graph.get(state);
      if (turn[state] >= 0 || key / n != neighbours.size()) {
        continue;
      }
      Interrupts.check();
      boolean alreadyFull = neighbours.size() == n - k - 1;
      for (Integer other : neighbours) {
        Set<Integer> theirs = graph.get(other);
        if (!alreadyFull) {
          theirs.addAll(neighbours);
          theirs.remove(other);
        }
        theirs.remove(state);
        queue.add((long) theirs.size() * n + other);
      }
      upper[k] = neighbours.stream().mapToInt(Integer::intValue).toArray();
      order[k] = state;
      turn[state] = k++;
    }
    return upper;
  }

  /** The multiplications of one factorisation. */
  double work() {
    double work = 0;
    for (int k = 0; k < order.length; k++) {
      work += Math.pow(first[k + 1] - pivot[k], 2);
    }
    return work;
  }
}
