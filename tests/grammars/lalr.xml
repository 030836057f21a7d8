<?xml version="1.0"?>

<bison-xml-report version="3.8.2" bug-report="bug-bison@gnu.org" url="https://www.gnu.org/software/bison/">

  <filename>lalr.y</filename>

  <grammar>
    <rules>
      <rule number="0" usefulness="useful">
        <lhs>$accept</lhs>
        <rhs>
          <symbol>s</symbol>
          <symbol>$end</symbol>
        </rhs>
      </rule>
      <rule number="1" usefulness="useful">
        <lhs>s</lhs>
        <rhs>
          <symbol>'a'</symbol>
          <symbol>x</symbol>
          <symbol>'a'</symbol>
        </rhs>
      </rule>
      <rule number="2" usefulness="useful">
        <lhs>s</lhs>
        <rhs>
          <symbol>'a'</symbol>
          <symbol>y</symbol>
          <symbol>'b'</symbol>
        </rhs>
      </rule>
      <rule number="3" usefulness="useful">
        <lhs>s</lhs>
        <rhs>
          <symbol>'b'</symbol>
          <symbol>y</symbol>
          <symbol>'a'</symbol>
        </rhs>
      </rule>
      <rule number="4" usefulness="useful">
        <lhs>s</lhs>
        <rhs>
          <symbol>'b'</symbol>
          <symbol>x</symbol>
          <symbol>'b'</symbol>
        </rhs>
      </rule>
      <rule number="5" usefulness="useful">
        <lhs>x</lhs>
        <rhs>
          <symbol>'c'</symbol>
        </rhs>
      </rule>
      <rule number="6" usefulness="useless-in-parser">
        <lhs>y</lhs>
        <rhs>
          <symbol>'c'</symbol>
        </rhs>
      </rule>
    </rules>
    <terminals>
      <terminal symbol-number="0" token-number="0" name="$end" type="" usefulness="useful"/>
      <terminal symbol-number="3" token-number="97" name="'a'" type="" usefulness="useful"/>
      <terminal symbol-number="4" token-number="98" name="'b'" type="" usefulness="useful"/>
      <terminal symbol-number="5" token-number="99" name="'c'" type="" usefulness="useful"/>
      <terminal symbol-number="1" token-number="256" name="error" type="" usefulness="useful"/>
    </terminals>
    <nonterminals>
      <nonterminal symbol-number="6" name="$accept" type="" usefulness="useful"/>
      <nonterminal symbol-number="7" name="s" type="" usefulness="useful"/>
      <nonterminal symbol-number="8" name="x" type="" usefulness="useful"/>
      <nonterminal symbol-number="9" name="y" type="" usefulness="useful"/>
    </nonterminals>
  </grammar>

  <automaton>

    <state number="0">
      <itemset>
        <item rule-number="0" dot="0"/>
        <item rule-number="1" dot="0"/>
        <item rule-number="2" dot="0"/>
        <item rule-number="3" dot="0"/>
        <item rule-number="4" dot="0"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="'a'" state="1"/>
          <transition type="shift" symbol="'b'" state="2"/>
          <transition type="goto" symbol="s" state="3"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="1">
      <itemset>
        <item rule-number="1" dot="1"/>
        <item rule-number="2" dot="1"/>
        <item rule-number="5" dot="0"/>
        <item rule-number="6" dot="0"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="'c'" state="4"/>
          <transition type="goto" symbol="x" state="5"/>
          <transition type="goto" symbol="y" state="6"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="2">
      <itemset>
        <item rule-number="3" dot="1"/>
        <item rule-number="4" dot="1"/>
        <item rule-number="5" dot="0"/>
        <item rule-number="6" dot="0"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="'c'" state="4"/>
          <transition type="goto" symbol="x" state="7"/>
          <transition type="goto" symbol="y" state="8"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="3">
      <itemset>
        <item rule-number="0" dot="1"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="$end" state="9"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="4">
      <itemset>
        <item rule-number="5" dot="1">
          <lookaheads>
            <symbol>'a'</symbol>
            <symbol>'b'</symbol>
          </lookaheads>
        </item>
        <item rule-number="6" dot="1">
          <lookaheads>
            <symbol>'a'</symbol>
            <symbol>'b'</symbol>
          </lookaheads>
        </item>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="'a'" rule="5" enabled="true"/>
          <reduction symbol="'a'" rule="6" enabled="false"/>
          <reduction symbol="'b'" rule="5" enabled="true"/>
          <reduction symbol="'b'" rule="6" enabled="false"/>
          <reduction symbol="$default" rule="5" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="5">
      <itemset>
        <item rule-number="1" dot="2"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="'a'" state="10"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="6">
      <itemset>
        <item rule-number="2" dot="2"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="'b'" state="11"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="7">
      <itemset>
        <item rule-number="4" dot="2"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="'b'" state="12"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="8">
      <itemset>
        <item rule-number="3" dot="2"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="'a'" state="13"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="9">
      <itemset>
        <item rule-number="0" dot="2"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="accept" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="10">
      <itemset>
        <item rule-number="1" dot="3"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="1" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="11">
      <itemset>
        <item rule-number="2" dot="3"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="2" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="12">
      <itemset>
        <item rule-number="4" dot="3"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="4" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="13">
      <itemset>
        <item rule-number="3" dot="3"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="3" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>
  </automaton>
</bison-xml-report>
