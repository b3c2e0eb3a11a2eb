//! Tables and notebook cells as people really lay them out, and the way out for any other.

use super::{prints, to_yaml, yaml};

#[track_caller]
fn reads(text: &str, flags: &str) {
    let expected = yaml("shape: circle", &["r: 1, x: -2, y: 0", "r: 0.5, x: 2, y: 3"]);
    let run = to_yaml("t", text, &format!("--container circle {flags}"));
    assert_eq!(run.stdout, expected, "{text}: {run:?}");
}

#[test]
fn ordinary_tables_need_no_flag() {
    for text in [
        "| x | y | r |\n|--:|:-:|---|\n| -2 | 0 | 1 |\n| 2 | 3 | 0.5 |\n",
        "Results:\n\nx | y | **r**\n--|---|--\n-2 | 0 | 1\n2 | 3 | 0.5\n\nAll of them fit.\n",
        "+---+---+---+\n| x | y | r |\n+---+---+---+\n|-2|0|1|\n|2|3|0.5|\n+---+---+---+\n",
        "x in mm,y in mm,radius in mm\n-2,0,1\n2,3,0.5\n",
        "x_in,y_in,r_in\n-2,0,1\n2,3,0.5\n",
        "x y r\n[m] [m] [m]\n-2 0 1\n2 3 0.5\n",
        "x (cm);y (cm);r (mm)\n-2;0;10\n2;3;5\n",
        "x,y,outer diameter\nin,in,mm\n-2,0,50.8\n2,3,25.4\n",
        "x,y,r,,\n-2,0,1,,\n2,3,0.5,,check this one\n,,,,and the lid\n",
        "x,y,r\n-,-,-\n-2,0,1\n2,3,0.5\n",
        "# box: -4.0, -4.0, 4.0, 4.0\nid,x,y,r\n1,-2,0,1\n2,2,3,0.5\n",
        "x,y,r,note\n-2,0,1\n2,3,0.5,spare\n",
        "x,y,r\n-2,0,1\n2,3,0.5\nSource: the second run\n",
        "\"centre\nx\",\"centre\ny\",radius\n-2,0,1\n2,3,0.5\n",
    ] {
        reads(text, "");
    }
    let list = "name,diameter,qty\na,2,3\nb,1,0\nTotal,,3\n";
    let run = to_yaml("t", list, "--container circle").exits(0);
    assert_eq!(run.stdout, yaml("shape: circle", &["r: 1, count: 3, name: a"]));
}

#[test]
fn lengths_that_may_be_in_different_units_are_refused() {
    for (text, phrase) in [
        ("# centres in mm, radii in cm\nx,y,r\n0,0,1\n", "different units"),
        ("x (mm),y (mm),r\n0,0,1\n\nThe radius is in inches\n", "different units"),
        ("x (px),y (px),r (mm)\n0,0,1\n", "one unit"),
        ("x (m),y,r (mm)\n0,0,1\n", "one unit"),
        ("x\ty\tr\n50\t0\t20\n1.250\t0\t20\n", "--decimal"),
    ] {
        to_yaml("t", text, "--container circle").exits(2).says(&[phrase]);
    }
}

#[test]
fn rows_and_columns_read_any_layout() {
    for (text, flags) in [
        ("2\n5 5\n-2 0 1\n2 3 0.5\n7 7 7\n", "--rows 3-4 --columns x,y,r"),
        ("items: 2\n#a -2 0 1\n\n# 2 3 0.5\n", "--rows 2- --columns _,x,y,r"),
        ("big lid\t-2\t0\t1\ntotal\t2\t3\t0.5\nend\n", "--rows -2 --columns _,x,y,r"),
        ("circle(x=-2, y=0, r=1)\ncircle(x=2, y=3, r=0.5)\n", "--rows 1- --columns _,_,x,_,y,_,r"),
        ("data = [\n  [-2, 0, 1],\n  [2, 3, 0.5],\n] * 2\n", "--rows 2-3 --columns x,y,r"),
        ("r;x;y\n9;9;9\n1;-2;0\n0,5;2;3\n", "--rows 3-"),
    ] {
        reads(text, flags);
    }
    for (rows, phrase) in [
        ("1-", "not a number"),
        ("2-9", "cut off"),
        ("7-", "none of the file's 2"),
        ("3-2", "first and last line"),
    ] {
        let flags = format!("--container circle --columns x,y,r --rows {rows}");
        to_yaml("t", "x y r\n0 0 1\n", &flags).exits(2).says(&[phrase]);
    }
}

#[test]
fn a_notebooks_cell_may_have_statements_that_leave_the_data_alone() {
    let data = "centers = np.array([[-2, 0], [2, 3]])\nradii = np.array([1, 0.5])\n";
    for (above, below) in [
        ("import numpy as np\n%matplotlib inline\n", "print(radii.sum())\nradii\n"),
        ("from numpy import array\nfig, ax = plt.subplots()\n", "total = np.sum(radii)\n"),
        ("def best():\n    \"\"\"Ann's run.\"\"\"\n", "return centers, radii\n"),
        ("", "for c, r in zip(centers, radii):\n    ax.add_patch(plt.Circle(c, r))\n"),
    ] {
        reads(&format!("{above}{data}{below}"), "");
    }
    for change in [
        "radii *= 2",
        "radii[0] = 3",
        "for i in range(2): radii[i] = 3",
        "print(radii.pop())",
        "radii = radii + 1",
        "big = radii * 2",
        "for c in centers:\n  c[0] = 0",
    ] {
        let text = format!("import numpy as np\n{data}{change}\n");
        to_yaml("t", text, "--container circle").exits(2).says(&["may change the data"]);
    }
    prints(to_yaml("t", "Out[3]= {{1, 1/2, 2, 0}}", "--container circle"), &["a: 1, b: 1/2"]);
}

#[test]
fn what_has_the_form_of_an_item_is_not_left_out() {
    for text in [
        "name,diameter\nb,3\n\nlid,4 mm\n",
        "name,diameter\nb,3\n\nlid 4\n",
        "x,y,r\n0,0,1\n\n0.5;0;1\n",
        "x,y,r,,,\n0,0,1,0.5,0,1\n5,0,1,,,\n",
        r#"{"circles": [[0, 0, 1], [5, 0, 1]], "meta": {"pinned": [[0.5, 0, 1]]}}"#,
        r#"{"circles": [[0, 0, 1], [5, 0, 1]], "meta": {"pinned": {"x": 0.5, "y": 0, "r": 1}}}"#,
        "import shapes\ncircles = [[0, 0, 1]]\nlid = Circle(0.5, 0, 1)\n",
        "import shapes\nr = 1\ncenters = [[0, 0], [5, 0]]\nr = 3\n",
    ] {
        let run = to_yaml("t", text, "--container circle");
        assert!(run.code == Some(2) && run.stderr.contains("line "), "{text}: {run:?}");
    }
}
