// Times OGDF's upward planarity test for north.py. OGDF is under the GPL, and nothing else here uses it.
// Reads graphs as "vertices edges" and then "tail head" for each edge. Writes "verdict seconds" for each.

#include <ogdf/basic/Graph.h>
#include <ogdf/upward/UpwardPlanarity.h>

#include <ctime>
#include <iostream>
#include <vector>

int main() {
  for (int vertices, edges; std::cin >> vertices >> edges;) {
    ogdf::Graph graph;
    std::vector<ogdf::node> nodes;
    while (vertices--) nodes.push_back(graph.newNode());
    for (int tail, head; edges-- && std::cin >> tail >> head;) graph.newEdge(nodes.at(tail), nodes.at(head));
    const std::clock_t started = std::clock();
    const bool upward = ogdf::UpwardPlanarity::isUpwardPlanar(graph);
    const double seconds = double(std::clock() - started) / CLOCKS_PER_SEC;
    std::cout << (upward ? "yes " : "no ") << seconds << std::endl;
  }
}
