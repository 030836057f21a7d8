<?xml version="1.0"?>

<bison-xml-report version="3.8.2" bug-report="bug-bison@gnu.org" url="https://www.gnu.org/software/bison/">

  <filename>calculator.y</filename>

  <grammar>
    <rules>
      <rule number="0" usefulness="useful">
        <lhs>$accept</lhs>
        <rhs>
          <symbol>lines</symbol>
          <symbol>&quot;end of file&quot;</symbol>
        </rhs>
      </rule>
      <rule number="1" usefulness="useful">
        <lhs>lines</lhs>
        <rhs>
          <empty/>
        </rhs>
      </rule>
      <rule number="2" usefulness="useful">
        <lhs>lines</lhs>
        <rhs>
          <symbol>lines</symbol>
          <symbol>line</symbol>
        </rhs>
      </rule>
      <rule number="3" usefulness="useful">
        <lhs>line</lhs>
        <rhs>
          <symbol>sum</symbol>
          <symbol>'\n'</symbol>
        </rhs>
      </rule>
      <rule number="4" usefulness="useful">
        <lhs>line</lhs>
        <rhs>
          <symbol>error</symbol>
          <symbol>'\n'</symbol>
        </rhs>
      </rule>
      <rule number="5" usefulness="useful">
        <lhs>sum</lhs>
        <rhs>
          <symbol>&quot;number&quot;</symbol>
        </rhs>
      </rule>
      <rule number="6" usefulness="useful">
        <lhs>sum</lhs>
        <rhs>
          <symbol>sum</symbol>
          <symbol>&quot;+&quot;</symbol>
          <symbol>sum</symbol>
        </rhs>
      </rule>
      <rule number="7" usefulness="useful">
        <lhs>sum</lhs>
        <rhs>
          <symbol>sum</symbol>
          <symbol>'&lt;'</symbol>
          <symbol>sum</symbol>
        </rhs>
      </rule>
      <rule number="8" usefulness="useful" percent_prec="NEG">
        <lhs>sum</lhs>
        <rhs>
          <symbol>'-'</symbol>
          <symbol>sum</symbol>
        </rhs>
      </rule>
      <rule number="9" usefulness="useful">
        <lhs>@1</lhs>
        <rhs>
          <empty/>
        </rhs>
      </rule>
      <rule number="10" usefulness="useful">
        <lhs>sum</lhs>
        <rhs>
          <symbol>'('</symbol>
          <symbol>@1</symbol>
          <symbol>sum</symbol>
          <symbol>')'</symbol>
        </rhs>
      </rule>
    </rules>
    <terminals>
      <terminal symbol-number="0" token-number="0" name="&quot;end of file&quot;" type="" usefulness="useful"/>
      <terminal symbol-number="7" token-number="10" name="'\n'" type="" usefulness="useful"/>
      <terminal symbol-number="9" token-number="40" name="'('" type="" usefulness="useful"/>
      <terminal symbol-number="10" token-number="41" name="')'" type="" usefulness="useful"/>
      <terminal symbol-number="8" token-number="45" name="'-'" type="" usefulness="useful"/>
      <terminal symbol-number="5" token-number="60" name="'&lt;'" type="" usefulness="useful" prec="1" assoc="nonassoc"/>
      <terminal symbol-number="1" token-number="256" name="error" type="" usefulness="useful"/>
      <terminal symbol-number="3" token-number="300" name="&quot;number&quot;" type="number" usefulness="useful"/>
      <terminal symbol-number="4" token-number="302" name="&quot;+&quot;" type="" usefulness="useful" prec="2" assoc="left"/>
      <terminal symbol-number="6" token-number="303" name="NEG" type="" usefulness="useful" prec="3" assoc="precedence"/>
    </terminals>
    <nonterminals>
      <nonterminal symbol-number="11" name="$accept" type="" usefulness="useful"/>
      <nonterminal symbol-number="12" name="lines" type="" usefulness="useful"/>
      <nonterminal symbol-number="13" name="line" type="" usefulness="useful"/>
      <nonterminal symbol-number="14" name="sum" type="number" usefulness="useful"/>
      <nonterminal symbol-number="15" name="@1" type="number" usefulness="useful"/>
    </nonterminals>
  </grammar>

  <automaton>

    <state number="0">
      <itemset>
        <item rule-number="0" dot="0"/>
        <item rule-number="1" dot="0"/>
        <item rule-number="2" dot="0"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="goto" symbol="lines" state="1"/>
        </transitions>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="1" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="1">
      <itemset>
        <item rule-number="0" dot="1"/>
        <item rule-number="2" dot="1"/>
        <item rule-number="3" dot="0"/>
        <item rule-number="4" dot="0"/>
        <item rule-number="5" dot="0"/>
        <item rule-number="6" dot="0"/>
        <item rule-number="7" dot="0"/>
        <item rule-number="8" dot="0"/>
        <item rule-number="10" dot="0"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="&quot;end of file&quot;" state="2"/>
          <transition type="shift" symbol="error" state="3"/>
          <transition type="shift" symbol="&quot;number&quot;" state="4"/>
          <transition type="shift" symbol="'-'" state="5"/>
          <transition type="shift" symbol="'('" state="6"/>
          <transition type="goto" symbol="line" state="7"/>
          <transition type="goto" symbol="sum" state="8"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="2">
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

    <state number="3">
      <itemset>
        <item rule-number="4" dot="1"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="'\n'" state="9"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="4">
      <itemset>
        <item rule-number="5" dot="1"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="5" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="5">
      <itemset>
        <item rule-number="5" dot="0"/>
        <item rule-number="6" dot="0"/>
        <item rule-number="7" dot="0"/>
        <item rule-number="8" dot="0"/>
        <item rule-number="8" dot="1"/>
        <item rule-number="10" dot="0"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="&quot;number&quot;" state="4"/>
          <transition type="shift" symbol="'-'" state="5"/>
          <transition type="shift" symbol="'('" state="6"/>
          <transition type="goto" symbol="sum" state="10"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="6">
      <itemset>
        <item rule-number="9" dot="0"/>
        <item rule-number="10" dot="1"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="goto" symbol="@1" state="11"/>
        </transitions>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="9" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="7">
      <itemset>
        <item rule-number="2" dot="2"/>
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

    <state number="8">
      <itemset>
        <item rule-number="3" dot="1"/>
        <item rule-number="6" dot="1"/>
        <item rule-number="7" dot="1"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="&quot;+&quot;" state="12"/>
          <transition type="shift" symbol="'&lt;'" state="13"/>
          <transition type="shift" symbol="'\n'" state="14"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="9">
      <itemset>
        <item rule-number="4" dot="2"/>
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

    <state number="10">
      <itemset>
        <item rule-number="6" dot="1"/>
        <item rule-number="7" dot="1"/>
        <item rule-number="8" dot="2">
          <lookaheads>
            <symbol>&quot;+&quot;</symbol>
            <symbol>'&lt;'</symbol>
            <symbol>'\n'</symbol>
            <symbol>')'</symbol>
          </lookaheads>
        </item>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="8" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts>
        <resolution rule="8" symbol="&quot;+&quot;" type="reduce">&quot;+&quot; &lt; NEG</resolution>
        <resolution rule="8" symbol="'&lt;'" type="reduce">'&lt;' &lt; NEG</resolution>
      </solved-conflicts>
    </state>

    <state number="11">
      <itemset>
        <item rule-number="5" dot="0"/>
        <item rule-number="6" dot="0"/>
        <item rule-number="7" dot="0"/>
        <item rule-number="8" dot="0"/>
        <item rule-number="10" dot="0"/>
        <item rule-number="10" dot="2"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="&quot;number&quot;" state="4"/>
          <transition type="shift" symbol="'-'" state="5"/>
          <transition type="shift" symbol="'('" state="6"/>
          <transition type="goto" symbol="sum" state="15"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="12">
      <itemset>
        <item rule-number="5" dot="0"/>
        <item rule-number="6" dot="0"/>
        <item rule-number="6" dot="2"/>
        <item rule-number="7" dot="0"/>
        <item rule-number="8" dot="0"/>
        <item rule-number="10" dot="0"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="&quot;number&quot;" state="4"/>
          <transition type="shift" symbol="'-'" state="5"/>
          <transition type="shift" symbol="'('" state="6"/>
          <transition type="goto" symbol="sum" state="16"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="13">
      <itemset>
        <item rule-number="5" dot="0"/>
        <item rule-number="6" dot="0"/>
        <item rule-number="7" dot="0"/>
        <item rule-number="7" dot="2"/>
        <item rule-number="8" dot="0"/>
        <item rule-number="10" dot="0"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="&quot;number&quot;" state="4"/>
          <transition type="shift" symbol="'-'" state="5"/>
          <transition type="shift" symbol="'('" state="6"/>
          <transition type="goto" symbol="sum" state="17"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="14">
      <itemset>
        <item rule-number="3" dot="2"/>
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

    <state number="15">
      <itemset>
        <item rule-number="6" dot="1"/>
        <item rule-number="7" dot="1"/>
        <item rule-number="10" dot="3"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="&quot;+&quot;" state="12"/>
          <transition type="shift" symbol="'&lt;'" state="13"/>
          <transition type="shift" symbol="')'" state="18"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="16">
      <itemset>
        <item rule-number="6" dot="1"/>
        <item rule-number="6" dot="3">
          <lookaheads>
            <symbol>&quot;+&quot;</symbol>
            <symbol>'&lt;'</symbol>
            <symbol>'\n'</symbol>
            <symbol>')'</symbol>
          </lookaheads>
        </item>
        <item rule-number="7" dot="1"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="6" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts>
        <resolution rule="6" symbol="&quot;+&quot;" type="reduce">%left &quot;+&quot;</resolution>
        <resolution rule="6" symbol="'&lt;'" type="reduce">'&lt;' &lt; &quot;+&quot;</resolution>
      </solved-conflicts>
    </state>

    <state number="17">
      <itemset>
        <item rule-number="6" dot="1"/>
        <item rule-number="7" dot="1"/>
        <item rule-number="7" dot="3">
          <lookaheads>
            <symbol>'\n'</symbol>
            <symbol>')'</symbol>
          </lookaheads>
        </item>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="&quot;+&quot;" state="12"/>
        </transitions>
        <errors>
          <error symbol="'&lt;'">nonassociative</error>
        </errors>
        <reductions>
          <reduction symbol="$default" rule="7" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts>
        <resolution rule="7" symbol="&quot;+&quot;" type="shift">'&lt;' &lt; &quot;+&quot;</resolution>
        <resolution rule="7" symbol="'&lt;'" type="error">%nonassoc '&lt;'</resolution>
      </solved-conflicts>
    </state>

    <state number="18">
      <itemset>
        <item rule-number="10" dot="4"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="10" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>
  </automaton>
</bison-xml-report>
